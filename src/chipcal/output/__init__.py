"""Writers that never harm an earlier result and keep users' text as text."""
