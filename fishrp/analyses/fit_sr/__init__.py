"""`fit-sr`: stock-recruit curves, their uncertainty and their residuals."""
