"""How weight and maturity respond to a stock's abundance, and the equilibrium that follows."""
