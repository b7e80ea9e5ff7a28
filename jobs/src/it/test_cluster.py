"""The results depend neither on the cores, nor on the order of files."""

from product import QUICK, digests, playhead


def test_one_core_and_another_order_of_files_give_the_same_tables(logs, reference, tmp_path):
    playhead("run", logs[2], logs[0], logs[1], "-o", tmp_path, "--master", "local[1]", *QUICK)
    assert digests(tmp_path) == digests(reference)
