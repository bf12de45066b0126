"""Stock-recruit curves: their forms, their fits, and the equilibria that they give."""
