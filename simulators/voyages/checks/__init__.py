"""The rules, written a second time, to judge the engine by. They import none of its code."""
