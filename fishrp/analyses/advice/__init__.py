"""`advice`: stochastic MSY and the ICES precautionary points."""
