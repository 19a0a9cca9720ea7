//! The promise that a parse never overflows the thread's stack.
