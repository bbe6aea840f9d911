"""CalculiX's FRD result files, as text (*NODE FILE, *EL FILE) or binary (*ELEMENT OUTPUT)."""
