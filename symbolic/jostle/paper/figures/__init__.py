"""The preprint's figures for any well, and two more. ``jostle.figures`` offers them."""
