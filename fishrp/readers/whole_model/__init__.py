"""What the readers of Stock Synthesis, ASAP and BAM share: these files hold a whole model, with its own points."""
