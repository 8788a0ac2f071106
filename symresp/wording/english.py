"""The words of exercises that belong to no one topic. Phrases are written as in `topics.words`."""

from __future__ import annotations

from enum import Enum, auto


class Cue(Enum):
    """What a phrase does in the grammar."""

    FIND = auto()
    PRESENT = auto()  # a verb that asks for something only if it names it
    VERIFY = auto()
    WHETHER = auto()
    WHICH_VALUE = auto()
    VALUE_OF = auto()
    WHICH_TIME = auto()
    WHICH_FREQUENCY = auto()
    SO_THAT = auto()
    SOLVES = auto()
    METHOD = auto()
    AND = auto()
    IS = auto()
    IF = auto()
    OTHERWISE = auto()
    PREPOSITION = auto()
    AT_REST = auto()
    CONDITIONS = auto()  # some must then be given
    PERIODIC = auto()  # a period must then be given
    POSITIVE = auto()
    NEGATIVE = auto()
    FIRST = auto()
    FIGURE = auto()
    LOOP = auto()
    UNITY_LOOP = auto()
    OPEN_LOOP = auto()
    CLOSED_LOOP = auto()
    CONTROLLER = auto()
    GAIN = auto()  # a gain is named, which some formula must then have
    HOMOGENEOUS = auto()  # the formula must then be so, and likewise for the next two
    DISCRETE = auto()
    STABLE = auto()
    FED = auto()  # an input must then be given
    JOINED = auto()  # a loop must then be described
    FOR_EVER = auto()  # time grows without end
    RELEASED = auto()  # the initial velocity is zero, and a position may follow
    UNCHARGED = auto()
    THROUGH = auto()  # a point of the solution follows
    POSITIVE_LOOP = auto()
    UNIT = auto()  # that of the answer
    MEASURE = auto()  # a noun that may stand for a signal
    THING = auto()  # a noun of a story
    PLAIN = auto()  # it belongs to the statement, and changes nothing
    IDLE = auto()  # it changes nothing, and is listed as passed over


CUES = {
    Cue.FIND: """find | guess | generate | find out | compute | calculate | determine | obtain | evaluate | derive |
        deduce | work out | what is | what are | what will be | what | identify | list | state | estimate | predict |
        locate | find only | determine only | give only | compute only | calculate only | what happens to""",
    Cue.PRESENT: """write | write down | write out | rewrite | express | give | sketch | plot | draw | graph |
        explain | justify | comment | discuss | describe | compare | interpret | simplify | leave | round | label |
        indicate | why | represent | provide | construct | perform | carry out""",
    Cue.VERIFY: "verify | show | check | confirm | demonstrate",
    Cue.WHETHER: """whether | decide whether | decide if | determine if | check if | find if | test | investigate |
        examine""",
    Cue.WHICH_VALUE: """for what | for which | at what value of | at which value of | what value of |
        which value of | how large must | how large should | choose | select""",
    Cue.VALUE_OF: """value of | range of | range for | condition on | condition for | all value of | set of |
        interval of""",
    Cue.WHICH_TIME: """at what time | at which time | time at which | time when | instant at which | instant when |
        how long [does] [it] [take] | when does | when will | when is | time it takes | time required | time needed""",
    Cue.WHICH_FREQUENCY: """at what frequency | at which frequency | frequency at which | frequency where |
        frequency for which | for what frequency | frequencies at which | at what frequencies""",
    Cue.SO_THAT: """so that | such that | so as to | in order that | that makes | which makes | to make |
        that gives | which gives | to give | that causes | that yields | that results in""",
    Cue.SOLVES: """is [indeed] [really] [also] [particular] solution | are [both] solutions | solves | satisfies |
        satisfy""",
    Cue.METHOD: """using | use | by | via | by means of | with help of | with aid of | apply | applying | employ |
        do not use | without using | making use of | make use of""",
    Cue.AND: "and | as well as | and also | and then | together with | along with | and hence",
    Cue.IS: "is | are | be | being | equals | is equal to",
    Cue.IF: "for | if | when | whenever | on | on interval | for all | in interval | over",
    Cue.OTHERWISE: "otherwise | elsewhere",
    Cue.PREPOSITION: """of | in | to | with | at | that | which | whose | where | from | through | across | as |
        into | under | given | given that | subject to | satisfying | having""",
    Cue.AT_REST: """from rest | [initially] at rest | starts [from] [at] rest | starting [from] [at] rest |
        initial rest | [all] zero initial condition | zero initial state | zero initial value | [initially] relaxed |
        quiescent | [all] initial conditions are [all] [equal] [to] zero | initial conditions to be zero |
        rest [initial] condition | no initial energy | no [initial] stored energy | initially quiescent |
        zero initial energy | null initial condition""",
    Cue.CONDITIONS: """initial condition | initial value | initial state | initial data | boundary condition |
        boundary value | initial displacement | initial position | initial velocity | initial current |
        initial voltage | initial charge | starting value | ivp | bvp | initially""",
    Cue.PERIODIC: "periodic | periodically | repeats | periodic extension",
    Cue.POSITIVE: "positive",
    Cue.NEGATIVE: "negative",
    Cue.FIRST: "first | for first time | earliest",
    Cue.FIGURE: "figure | fig | diagram | block diagram | shown | pictured | depicted | illustrated",
    Cue.LOOP: "[negative] feedback | feedback negative | nyquist criterion | nyquist stability criterion",
    Cue.UNITY_LOOP: "[negative] unity [gain] [negative] feedback | unit [negative] feedback | unity feedback negative",
    Cue.OPEN_LOOP: "open loop | loop gain | loop",
    Cue.CLOSED_LOOP: "closed loop | overall | loop is closed | close loop",
    Cue.CONTROLLER: "[proportional] [pi] [pd] [pid] [lead] [lag] controller | [lead] [lag] compensator",
    Cue.HOMOGENEOUS: "homogeneous | unforced",
    Cue.DISCRETE: "discrete | digital",
    Cue.STABLE: "[bibo] stable [causal] [lti] [linear] system | [bibo] stable [causal] filter",
    Cue.FED: "fed",
    Cue.JOINED: "placed | connected | around",
    Cue.FOR_EVER: """tends to infinity | goes to infinity | approaches infinity | in long run | long term |
        for large time | eventual | eventually""",
    Cue.RELEASED: "released from rest | let go from rest | released with no [initial] velocity",
    Cue.UNCHARGED: "[initially] uncharged | [initially] discharged",
    Cue.THROUGH: "[passes] [passing] [goes] through point | passes through | passing through | goes through",
    Cue.POSITIVE_LOOP: "[unity] [unit] positive feedback | positive unity feedback | positive unit feedback",
    Cue.UNIT: "in db | in decibel | in hz | in hertz | in degree",
    Cue.MEASURE: """charge | current | voltage | temperature | population | displacement | position | velocity |
        speed | acceleration | height | level | amount | concentration | angle | pressure | volume | deflection""",
    Cue.THING: """object | body | particle | block | weight | ball | car | cart | vehicle | rocket | aircraft | ship |
        satellite | pendulum | beam | rod | tank | pond | lake | room | cup | coffee | tea | water | salt | drug |
        bacteria | robot | arm | antenna | servo | servomechanism | engine | thermometer | oven | battery | coil""",
    Cue.PLAIN: """above | below | following | follow | this | these | those | it | them | their | each | every |
        both | all | any | some | such | we | you | your | our | one | there | here | has | have | had | will |
        would | can | may | must | should | does | do | was | were | been | then | now | next | also | so | thus |
        hence | therefore | finally | again | consider | let | suppose | assume | assuming | supposing | take |
        define | defined | denote | denoted | described | described by | describing | governed by | given by |
        defined by | modeled by | modelled by | represented by | characterized by | characterised by | specified |
        known | obeys | called | corresponding | corresponds | associated | resulting | same | exercise | problem |
        question | example | part | section | chapter | equation | eq | eqn | ode | differential |
        difference equation | recurrence | relation | relationship | recursion | integral equation | integro |
        integrodifferential | volterra | ordinary | linear | nonhomogeneous | non homogeneous |
        inhomogeneous | constant coefficient | coefficient | coupled | simultaneous | pair | first order |
        second order | third order | fourth order | higher order | system | subsystem | model | plant | process |
        filter | lti | ltic | ltid | time invariant | shift invariant | causal | continuous | time | dt |
        ct | analog | analogue | control | standard | simple | dynamic | dynamical | mechanical |
        electrical | function | signal | sequence | expression | expression for | formula | formula for | graph of |
        plot of | sketch of | matrix | matrices | vector | real | real valued | constant | number | parameter |
        arbitrary | fixed | nonzero | non zero | integer | variable | independent variable | unknown | value | term |
        form | exact | explicit | closed form | in closed form | unique | complete | total | rational | piecewise |
        one sided | unilateral | right sided | time domain | s domain | z domain | domain | in terms of |
        as function of time | as function of | mass | spring | damper | dashpot | oscillator | harmonic | damped |
        forced | vibrating | circuit | rc | rl | lc | rlc | series rlc | series rc | series rl | series circuit |
        network | resistor | capacitor | inductor | motor | dc motor |
        gain | damping constant | damping coefficient | spring constant | physical | forward |
        forward path | feedforward | [unit] step function | heaviside [step] [unit] function |
        dirac [delta] [function] | delta function | state space | state equation | representation |
        input output | [rectangular] pulse [sequence] | arbitrary initial condition |
        definite integral | convolution integral |
        answer | result | work | working | step | reasoning | underdamped | overdamped | or | note | recall |
        remember | notice | ie | get | according to | measured | mathematical | law | motion of | at time |
        resistance | inductance | capacitance | stiffness | in second | in minute | in hour | in day | in year |
        per minute | per hour | configuration | whose graph | behavior | behaviour |
        they | us | me | certain | particular | considered | assumed | found | obtained | written | expressed | said |
        seen | observed | yields | respective | various | new | previous | preceding | earlier | based on | extend |
        extended | related by | governing | satisfied by | among | about | where appropriate | single input |
        single output | siso | lumped | fir | iir | moving average | low pass | high pass | lowpass | highpass |
        in complex plane | in s plane | in z plane | could | might | shall | need | want | wish | asked | required |
        depend""",
    Cue.IDLE: """carefully | or recipe | independently | separately | without solving | on paper | listed |
        guessing | please | exactly | explicitly | analytically | directly | clearly | briefly | fully | completely |
        by hand | if possible | if it exists | if any | simplest | neatly | roughly | really | indeed | just |
        simply | first of all | step by step | in [two] [three] different ways | in two ways | harder | challenging |
        easy | tricky | optional | bonus | computer | matlab | calculator | program | numerical value |
        if necessary | as usual | in detail | symbolically | algebraically""",
}

# "steps" is no route: it asks for a signal to be written with unit steps.
ROUTES = {
    "classical": "undetermined coefficient | characteristic equation | auxiliary equation | characteristic root",
    "transform": "laplace | z transform | partial fraction | cover up",
    "eigenvectors": "eigenvalue | eigenvector | diagonalization | diagonalisation",
    "variation": "variation of parameter | integrating factor | variation of constant",
    "convolution": "convolution | duhamel",
    "kappa": "kappa",
    "steps": "heaviside | step function | unit step",
}

# These could change a problem. They are refused wherever they stand, unless a longer phrase or a topic has them.
REFUSED = {
    "asks for a proof, which symresp does not write": "prove | proof | disprove | by induction",
    "asks for an approximation, and symresp gives exact results": """approximate | approximation | euler method |
        runge kutta | numerically | linearize | linearise | taylor | power series | picard""",
    "is outside what symresp solves": """nonlinear | non linear | time varying | partial differential | fourier |
        bilateral | two sided | left sided | noncausal | non causal | anticausal | anti causal | slope field |
        direction field | vector field | design""",
    "could change the problem, and is not understood here": """not | no | never | without | except | unless |
        cannot | isn't | associated homogeneous | corresponding homogeneous | homogeneous equation associated |
        homogeneous part | doesn't | don't | neither | nor | non | instead | twice | double |
        doubled | half | halved | triple | tripled | delay | delayed | shifted | advanced | reversed | inverse |
        inverted | reciprocal | derivative | differentiated | integral | integrated | integrator | square | squared |
        cubed | absolute | rectified | series | parallel | cascade | cascaded | sampled | released | starts |
        starting | begins | equilibrium | rest | bounded | finite | vanish | vanishes | replaced | replace |
        increased | decreased | reduced | changed | opposite | plus | minus | sum | product | multiplied | divided |
        scaled | added | removed | omitted | neglect | neglected | negligible | ignore | ignored | ignoring |
        disturbance | switch | switched | until | after | before | zero | unity | respectively | sine | cosine |
        sinusoid | sinusoidal | sawtooth | wave | tangent | slope | passes | struck | hit | kicked | pulled |
        stretched | displaced | false | wrong | repeat | degree""",
}

# The usual letters of what is measured, and what it is the rate of.
MEASURE_LETTERS = {"charge": "qQ", "current": "iI", "voltage": "vV", "position": "xyuz", "velocity": "v"}
MEASURE_LETTERS |= {"temperature": "T", "population": "PpN", "height": "h", "level": "h"}
RATES = {"velocity": "position", "acceleration": "velocity", "current": "charge"}

# One of these joins a story to its model.
MODEL_LINKS = frozenset("by obey satisfie satisfy has have is are follow state according equation".split())
# One of these shows that the words after "using" name a method, and not a part of the system.
METHOD_NOUNS = frozenset(
    """method criterion criteria theorem table technique approach rule test property propertie formula definition
    transform transformation expansion procedure identity identitie integration differentiation separation factor
    analysis argument algorithm principle law division residue inspection substituting elimination superposition
    hand computer calculator software integral operator phasor array result routh solving
    eliminating inverting factoring completing writing converting reduction diagram plot locus hint part""".split()
)
# Any other word just before what is asked narrows it, as in "the real poles".
NEUTRAL_WORDS = frozenset(
    """they this these those their each every both all any some such your our one it following also then now next so
    thus hence finally again corresponding associated resulting same exact explicit unique complete total system plant
    process filter circuit network model matrix function signal sequence for of form sided unilateral domain time
    above below get has have be given there will would can we you does do output formula or equation step
    behavior behaviour new required""".split()
)
# A hint with one of these states more of the problem, unless the exercise has said so already.
HINT_SUBJECTS = ("feedback loop closed closed-loop", "rest relaxed", "periodic period")

ANSWER_WORDS = frozenset("one solution get obtain find therefore giving namely".split())  # they lead up to an answer
BEFORE_ANY_ONE = frozenset("find guess give determine obtain compute construct".split())  # then "a solution" is any one
NUMBERS = frozenset("one two three four five six seven eight nine ten twelve twenty hundred thousand".split())
ARTICLES = frozenset("a an the its".split())
SI_UNITS = frozenset(
    "kg kilogram meter metre second sec newton volt ampere amp ohm farad henry henries rad radian per".split()
)
