"""`sensitivity`: which assumption moves the reference points most."""
