"""`project`: medium-term projections from today's stock, under a constant F, a constant catch or a harvest rule."""
