"""The Studies menu: capacity, growth, alternatives and hot spots."""
