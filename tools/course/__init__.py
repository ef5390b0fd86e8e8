"""Release and grade the assignments with nbgrader."""
