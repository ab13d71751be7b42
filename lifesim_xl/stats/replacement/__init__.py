"""Age replacement: when to renew a part before it fails."""
