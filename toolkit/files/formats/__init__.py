"""Each kind of workbook, read into sheets. These run in the child process of `workbooks`."""
