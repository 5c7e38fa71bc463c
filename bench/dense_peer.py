"""Solves the linear program of a matrix game with HiGHS, and prints the value and the seconds of the solve alone.

dense_peer.py TABLE simplex|ipm SECONDS
"""

import json
import sys
import time

import highspy
import numpy as np
from scipy import sparse


def main() -> None:
    path, method, cap = sys.argv[1:]
    payoffs = np.loadtxt(path, delimiter=",", ndmin=2)
    rows, columns = payoffs.shape
    # Maximise v over weights x with A'x >= v and sum(x) = 1.
    matrix = sparse.csr_array(np.block([[payoffs.T, -np.ones((columns, 1))], [np.ones(rows), 0]]))
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("solver", method)
    highs.setOptionValue("time_limit", float(cap))
    highs.addVars(rows + 1, np.append(np.zeros(rows), -np.inf), np.full(rows + 1, np.inf))
    highs.changeColCost(rows, -1)
    lower, upper = np.append(np.zeros(columns), 1), np.append(np.full(columns, np.inf), 1)
    highs.addRows(columns + 1, lower, upper, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
    start = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - start
    solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    print(json.dumps({"value": -highs.getObjectiveValue() if solved else None, "seconds": seconds}))


if __name__ == "__main__":
    main()
