"""Transfer functions, differential equations, state space, and the jump from 0⁻ to 0⁺."""
