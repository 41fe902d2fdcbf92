"""Trains the network that follows objects, on synthetic clips."""
