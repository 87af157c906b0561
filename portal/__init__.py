"""An open portal for the Georgia Carbon Sequestration Registry."""
