"""The main job: derive, generate, verify, and write up the results."""
