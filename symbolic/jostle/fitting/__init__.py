"""Shape-function fits of loss rates, and thermal averages."""
