"""This package runs any planning method: it manages the workers, and has each draft checked."""
