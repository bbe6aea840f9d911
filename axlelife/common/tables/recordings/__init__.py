"""The binary files of loggers and test rigs: RPC III, TDMS and MAT."""
