"""What people read: summaries, pictures and pages."""
