"""The Report.sso file of Stock Synthesis 3.30."""
