"""Reading a size (规格), which mills and smelters write as free text."""
