"""The coupled radial equations for any potential, by adaptive collocation."""
