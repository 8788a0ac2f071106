"""Text and LaTeX to expression trees."""
