"""Forms that keep their digits in float64. Each is proved equal to the result of its formula."""
