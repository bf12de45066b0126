"""What one recruit yields and spawns, by age or by length, and the F values that follow from that alone."""
