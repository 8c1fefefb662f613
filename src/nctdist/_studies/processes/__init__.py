"""Measurements of a product, against its specification.

limits/         `tolerance`: limits that hold most of a population, and whether they meet the specification
indices/        `capability`: the indices of a process, and its fraction out of specification
lots/           `plan`: a sampling plan by variables, and its verdict on a lot
specification   the options for the limits, which all three take
assumptions     notes on data that are not what all three assume
"""
