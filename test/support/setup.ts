// Every `expect` records a stack, and jest asks for a hundred frames of it.
Error.stackTraceLimit = 6;
