"""What more than one command needs: options, curve estimates and rows of the summary."""
