"""Problems, and the linear and incremental solvers that check their own answers."""
