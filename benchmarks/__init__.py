"""Speed and memory, as ratios to a peer or a baseline in the same run. See docs/performance.md."""
