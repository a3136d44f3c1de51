"""Float64 arrays with a running estimate of their error, as an arithmetic for the models."""
