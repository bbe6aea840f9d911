"""The HTML report of a run, and the page and plot style that all our pages share."""
