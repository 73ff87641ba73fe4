"""What changed, the recorded decisions and shipping, in words and charts."""
