"""The realistic profile in the planners' terms: places by size, and how runways depend on each other."""
