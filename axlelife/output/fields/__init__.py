"""The VTU files for ParaView."""
