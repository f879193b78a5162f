"""What a tablet sends from its queue, and what it keeps to work offline. See docs/tablets.md."""
