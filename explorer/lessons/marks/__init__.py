"""The table of marks: from a folder of answer sheets to one row for each student."""
