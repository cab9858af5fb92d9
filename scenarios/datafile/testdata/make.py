"""Writes the binary files beside it with the libraries that users write theirs with."""
import datetime

import numpy as np
import openpyxl
import scipy.io
import scipy.sparse

A = np.array([[1, -2, 0], [0, 5, 6]], dtype=float)
b = np.array([0.5, -1.25])

for name, array in {"f8": A, "fortran": np.asfortranarray(A), "f4": A.astype(">f4"), "f2": A.astype("f2"), "i2": A.astype("i2")}.items():
    np.save(name + ".npy", array)
np.savez("plain.npz", A=A, b=b)
np.savez_compressed("packed.npz", A=A, b=b, cube=np.ones((2, 2, 2)))
scipy.io.savemat("plain.mat", {"A": A.astype("i1"), "b": b})
scipy.io.savemat("packed.mat", {"A": scipy.sparse.csc_matrix(A), "b": b, "words": "hello", "z": 1j}, do_compression=True)
scipy.io.mmwrite("array.mtx", A)
scipy.io.mmwrite("coordinate.mtx", scipy.sparse.coo_matrix(A))

book = openpyxl.Workbook()
book.active.append(["A cover page"])
sheet = book.create_sheet("Data")
sheet.append(["Houses sold"])
sheet.append([])
sheet.append(["sold", "größe", "rooms", "price"])
for day, row in enumerate([[61.5, 2, 1200.25], [144.125, 5, 4096], [44, 1, -895.5], [111.3, 4, 30710.75]]):
    sheet.append([datetime.date(2024, 1, day + 1), *row])
    sheet.cell(sheet.max_row, 4).number_format = "#,##0"
book.save("book.xlsx")

with open("v3.npy", "wb") as file:
    np.lib.format.write_array(file, A, version=(3, 0))
scipy.io.savemat("v4.mat", {"A": A, "b": b, "words": "hello"}, format="4")
scipy.io.savemat("v4-sparse.mat", {"A": scipy.sparse.csc_matrix(A), "z": 1j, "b": b}, format="4")
scipy.io.savemat("fields.mat", {"p": {"A": A, "title": "hello", "inner": {"b": b}}}, do_compression=True)
huge = scipy.sparse.csc_matrix((20000, 20000))
scipy.io.savemat("huge-beside.mat", {"huge": huge, "A": A}, do_compression=True)

# SciPy's kron saves blocks, and its diags saves diagonals.
scipy.sparse.save_npz("blocks.npz", scipy.sparse.kron([[0, 1], [2, 3]], [[1.0, 2, 3], [4, 5, 6]], format="bsr").tobsr((2, 3)))
scipy.sparse.save_npz("diagonals.npz", scipy.sparse.diags([[1.0, 2, 3], [4, 5], [6, 7]], [0, -1, 2], shape=(3, 4)))
