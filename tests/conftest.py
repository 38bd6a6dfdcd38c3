import gc

# The lessons' runs are kept for their tests. By default, looking for cycles among them again and
# again takes a seventh of the time.
gc.set_threshold(50_000)
