"""The measurements behind the figures in docs/performance.md and docs/explain.md."""
