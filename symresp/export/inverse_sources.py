"""The source, in each language, of the helper that generated code calls where a formula would lose digits.

The inverse transform of N(s)/Π(s - pₖ) is the divided difference of N(s)·exp(st) over the poles, which is smooth
where poles meet. By Leibniz's rule it is Σₖ N[p₁ … pₖ]·exp(st)[pₖ … pₙ]. The divided differences of the
exponential are the entries of the exponential of the matrix with the poles on its diagonal and ones above them
(Opitz's formula). Scaling and squaring gives that, and keeps slow poles beside fast ones if the diagonal is set
afresh at each step.

At a high order the gain, tⁿ and the differences each leave the range of doubles, though their product does not. So
each pole takes its share of the gain, and the ones above the diagonal grow to max(1, |pt|), which leaves
min(t, 1/|p|) in place of each t.

The roots of a factor come from Laguerre's iteration, which solves a quadratic in one step. It starts at 0, so
that the smallest root is divided out first. The roots together are then those of a factor within rounding of the
given one, even where each alone is poorly determined, and that is all that the divided difference needs.

$inverse and $roots stand for the names of the two functions.
"""

PYTHON = '''

def $inverse(t, numerator, factors, powers):
    """The inverse transform of numerator / product of factors**powers, also where poles meet or lie far apart."""
    gain, poles = 1.0, []
    for factor, power in zip(factors, powers):
        factor = np.trim_zeros(np.array(factor, dtype=complex), "f")
        if not factor.size:
            return t + np.nan
        if factor.size == 1:
            gain /= factor[0] ** power
        poles += [(root, factor[0] ** (-1 / (factor.size - 1))) for root in $roots(factor)] * power
    poles, shares = np.array(sorted(poles, key=lambda pair: abs(pair[0]))).reshape(-1, 2).T
    n, index = len(poles), np.arange(len(poles))
    # table[..., i, k] becomes the divided difference of exp over z[..., i:k+1], by scaling and squaring.
    z = np.multiply.outer(t, poles)
    halvings = max(np.frexp(np.abs(z).max(where=np.isfinite(z), initial=0.0))[1] + 1, 0)
    z = z * 0.5**halvings
    matrix, table = z[..., None] * np.eye(n) + np.eye(n, k=1), np.eye(n)
    for k in range(n + 16, 0, -1):
        table = np.eye(n) + matrix @ table / k
    for _ in range(halvings):
        weights = np.cumprod(np.clip(np.abs(z), 0.5, 1.0), axis=-1)
        z = 2 * z
        table = table @ table * (weights[..., None, :] / weights[..., None])
        table[..., index, index] = np.exp(z)
    # Leibniz's rule, with the numerator in Newton's form.
    rest, total = list(numerator), 0.0 * t
    for i, pole in enumerate(poles):
        total = total * (shares[i] * t / np.maximum(np.abs(z[..., i]), 1.0))
        for k in range(1, len(rest)):
            rest[k] += pole * rest[k - 1]
        if rest:
            gain *= shares[i]
            total = total + gain * rest.pop() * table[..., i, -1]
    return total


def $roots(polynomial):
    """By Laguerre's iteration, dividing out the smallest root first."""
    p, roots = list(polynomial), []
    for n in range(len(p) - 1, 0, -1):
        x = 0j
        for attempt in range(1, 200):
            value = slope = bend = size = 0.0
            for c in p:
                bend = bend * x + 2 * slope
                slope = slope * x + value
                value = value * x + c
                size = size * abs(x) + abs(c)
            if abs(value) <= 2e-16 * size:
                break
            spread = np.sqrt((n - 1) * ((n - 1) * slope**2 - n * value * bend))
            divisor = max(slope + spread, slope - spread, key=abs) / n
            reach = abs(value / p[0]) ** (1 / n)  # some root is this near
            step = value / divisor if abs(value) < 2 * reach * abs(divisor) else reach * np.exp(1j * attempt)
            x -= step if attempt % 10 else step / 3
        roots.append(x)
        for k in range(1, n):
            p[k] += x * p[k - 1]
        p.pop()
    return roots'''

MATLAB = """
function total = $inverse(t, numerator, factors, powers)
    % The inverse transform of numerator / product of factors.^powers, also where poles meet or lie far apart.
    total = zeros(size(t));
    gain = 1;
    poles = [];
    shares = [];
    for row = 1:numel(powers)
        first = find(factors(row, :), 1);
        if isempty(first)
            total = total + NaN;
            return
        end
        degree = size(factors, 2) - first;
        if degree == 0
            gain = gain / factors(row, first)^powers(row);
        else
            shares = [shares, repmat(factors(row, first)^(-1 / degree), 1, degree * powers(row))];
        end
        poles = [poles, repmat($roots(factors(row, first:end)), 1, powers(row))];
    end
    [~, order] = sort(abs(poles));
    poles = poles(order);
    shares = shares(order);
    n = numel(poles);
    if n == 0
        return
    end
    % The numerator in Newton's form.
    newton = zeros(1, n);
    for i = 1:min(n, numel(numerator))
        numerator = filter(1, [1, -poles(i)], numerator);
        gain = gain * shares(i);
        newton(i) = gain * numerator(end);
        numerator(end) = [];
    end
    for m = 1:numel(t)
        % differences(i, k) becomes the divided difference of exp over z(i:k), by scaling and squaring.
        z = poles * t(m);
        [~, exponent] = log2(max(abs(z)));
        halvings = max(exponent + 1, 0);
        z = z * 0.5^halvings;
        matrix = diag(z) + diag(ones(1, n - 1), 1);
        differences = eye(n);
        for k = n + 16:-1:1
            differences = eye(n) + matrix * differences / k;
        end
        for k = 1:halvings
            weights = cumprod(min(max(abs(z), 0.5), 1));
            z = 2 * z;
            differences = (differences * differences) .* (weights ./ weights');
            differences(1:n + 1:end) = exp(z);
        end
        for i = 1:n  % Leibniz's rule
            total(m) = total(m) * (shares(i) * t(m) / max(abs(z(i)), 1)) + newton(i) * differences(i, n);
        end
    end
end

function found = $roots(p)
    % By Laguerre's iteration, dividing out the smallest root first.
    found = [];
    for n = numel(p) - 1:-1:1
        x = 0;
        for attempt = 1:199
            value = polyval(p, x);
            if abs(value) <= 2e-16 * polyval(abs(p), abs(x))
                break
            end
            slope = polyval(polyder(p), x);
            bend = polyval(polyder(polyder(p)), x);
            spread = sqrt((n - 1) * ((n - 1) * slope^2 - n * value * bend));
            if abs(slope - spread) > abs(slope + spread)
                spread = -spread;
            end
            reach = abs(value / p(1))^(1 / n);  % some root is this near
            step = reach * exp(1i * attempt);
            if n * abs(value) < 2 * reach * abs(slope + spread)
                step = n * value / (slope + spread);
            end
            if mod(attempt, 10) == 0
                step = step / 3;
            end
            x = x - step;
        end
        found(end + 1) = x;
        p = filter(1, [1, -x], p(1:n));
    end
end"""

C = """#include <complex.h>

// The roots of p[0] x^degree + ... + p[degree] by Laguerre's iteration, dividing the smallest out of p first.
static void $roots(int degree, double _Complex p[], double _Complex roots[])
{
    for (int n = degree; n > 0; n--) {
        double _Complex x = 0.0;
        for (int attempt = 1; attempt < 200; attempt++) {
            double _Complex value = 0.0, slope = 0.0, bend = 0.0;
            double size = 0.0;
            for (int k = 0; k <= n; k++) {
                bend = bend * x + 2.0 * slope;
                slope = slope * x + value;
                value = value * x + p[k];
                size = size * cabs(x) + cabs(p[k]);
            }
            if (cabs(value) <= 2e-16 * size) break;
            double _Complex spread = csqrt((n - 1) * ((n - 1) * slope * slope - n * value * bend));
            if (cabs(slope - spread) > cabs(slope + spread)) spread = -spread;
            double reach = pow(cabs(value / p[0]), 1.0 / n);  // some root is this near
            double _Complex step = reach * cexp(_Complex_I * attempt);
            if (n * cabs(value) < 2.0 * reach * cabs(slope + spread)) step = n * value / (slope + spread);
            x -= attempt % 10 ? step : step / 3.0;
        }
        roots[degree - n] = x;
        for (int k = 1; k < n; k++) p[k] += x * p[k - 1];
    }
}

// The inverse transform of numerator / product of factors^powers, also where poles meet or lie far apart.
static double $inverse(double t, int length, double numerator[],
    int count, int width, double factors[count][width], int powers[])
{
    int room = 1, n = 0;
    for (int row = 0; row < count; row++) room += width * powers[row];
    double _Complex poles[room], shares[room], p[width], roots[width], gain = 1.0;
    for (int row = 0; row < count; row++) {
        int degree = -1;
        for (int k = 0; k < width; k++)
            if (degree >= 0 || factors[row][k] != 0.0) p[++degree] = factors[row][k];
        if (degree < 0) return NAN;
        if (degree == 0) gain /= pow(creal(p[0]), powers[row]);
        $roots(degree, p, roots);
        for (int k = 0; k < degree * powers[row]; k++) {  // keep the poles in order of size
            int place = n++;
            for (; place > 0 && cabs(poles[place - 1]) > cabs(roots[k % degree]); place--) {
                poles[place] = poles[place - 1];
                shares[place] = shares[place - 1];
            }
            poles[place] = roots[k % degree];
            shares[place] = cpow(p[0], -1.0 / degree);
        }
    }
    if (n == 0) return 0.0;
    // table[i][k] becomes the divided difference of exp over t poles[i..k], by scaling and squaring.
    int halvings = 0;
    frexp(2.0 * t * cabs(poles[n - 1]), &halvings);
    if (halvings < 0) halvings = 0;
    double _Complex table[n][n], rest[length], total = 0.0;
    for (int i = 0; i < n; i++)
        for (int k = 0; k < n; k++) table[i][k] = i == k;
    for (int order = n + 16; order > 0; order--)
        for (int i = 0; i < n; i++)
            for (int k = i; k < n; k++) {
                double _Complex below = i < k ? table[i + 1][k] : 0.0;
                table[i][k] = (i == k) + (ldexp(t, -halvings) * poles[i] * table[i][k] + below) / order;
            }
    while (halvings-- > 0) {
        double weights[n], weight = 1.0;
        for (int i = 0; i < n; i++)
            weights[i] = weight *= fmin(fmax(ldexp(t, -halvings - 1) * cabs(poles[i]), 0.5), 1.0);
        for (int i = 0; i < n; i++) {
            for (int k = n - 1; k > i; k--) {
                double _Complex sum = 0.0;
                for (int m = i; m <= k; m++) sum += table[i][m] * table[m][k];
                table[i][k] = sum * (weights[k] / weights[i]);
            }
            table[i][i] = cexp(ldexp(t, -halvings) * poles[i]);
        }
    }
    // Leibniz's rule, with the numerator in Newton's form.
    for (int k = 0; k < length; k++) rest[k] = numerator[k];
    for (int i = 0; i < n; i++) {
        total *= shares[i] * t / fmax(t * cabs(poles[i]), 1.0);
        if (i >= length) continue;
        for (int k = 1; k < length - i; k++) rest[k] += poles[i] * rest[k - 1];
        gain *= shares[i];
        total += gain * rest[length - 1 - i] * table[i][n - 1];
    }
    return creal(total);
}
"""
