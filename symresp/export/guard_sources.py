"""The source, in each language, of a function that gives NaN where its parameters make it lose digits.

Without parameters such a loss is found before any code is written. With them it depends on their values, so the
function measures it. $plain computes the signal, with a last argument that nudges each delay's term, or each
coefficient of a recurrence, by a multiple of itself. The change shows how much one rounding error can matter. It is
compared with the signal's size at that time and at some earlier ones, so that a zero crossing is not taken for a loss.
"""

PYTHON = """def $name($time$parameters):
$notes
    $time = np.asarray($time, dtype=float)
    value = $plain($time$arguments, 0.0)
    $error = np.abs($plain($time$arguments, $step) - value) * $scale
    $peak = np.abs(value)
    if np.any($error > 1e-8 * $peak):
        for $earlier in [$times]:
            $peak = np.fmax($peak, np.abs($plain(np.minimum($earlier, $time)$arguments, 0.0)))
    return np.where($error > 1e-8 * $peak, np.nan, value)[()]
"""

MATLAB = """function value = $name($time$parameters)
$notes
    value = $plain($time$arguments, 0);
    $error = abs($plain($time$arguments, $step) - value) * $scale;
    $peak = abs(value);
    if any($error(:) > 1e-8 * $peak(:))
        for $earlier = {$times}
            $peak = max($peak, abs($plain(min($earlier{1}, $time)$arguments, 0)));
        end
    end
    value($error > 1e-8 * $peak) = NaN;
end
"""

C = """double $name(double $time$parameters)
{
$notes
    double value = $plain($time$arguments, 0.0), $peak = fabs(value);
    double $error = fabs($plain($time$arguments, $step) - value) * $scale;
    double $earlier[] = {$times};
    for (int $probe = 0; $probe < $count && $error > 1e-8 * $peak; $probe++)
        $peak = fmax($peak, fabs($plain(fmin($earlier[$probe], $time)$arguments, 0.0)));
    return $error > 1e-8 * $peak ? NAN : value;
}
"""
