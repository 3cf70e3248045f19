"""The routes. Each reads, computes and renders."""
