"""Many channels: smooth potentials by collocation, and layered wells in ball arithmetic."""
