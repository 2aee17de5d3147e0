"""The problem itself: instances, designs, their files and the checker."""
