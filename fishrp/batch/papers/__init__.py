"""`reproduce`: the five papers' tables and figures, and the scorecard."""
