"""Where things go in a figure. The templates in parts/figures.html draw them as SVG."""
