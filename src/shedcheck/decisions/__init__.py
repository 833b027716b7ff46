"""What lies over a verdict: reviews, comparisons, and what a batch shows."""
