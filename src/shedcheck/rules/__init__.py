"""The vocabulary that rules are written in. Below it are the families, which take their figures as arguments."""
