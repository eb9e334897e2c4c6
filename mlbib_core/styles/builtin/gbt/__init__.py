"""China's GB/T 7714."""
