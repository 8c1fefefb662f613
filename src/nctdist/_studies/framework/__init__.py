"""What all the questions are made of.

kinds, options, rules   what a value may be; an option's one declaration; which options go together
question                a function from a request to a report, with its cases and examples
report, words           an answer as a record, lines and notes; numbers in sentences
answer, stored          a question as a Python function, with the `Answer` that it returns; that as a pickle holds it
pictures, drawing       a picture as data; that picture drawn by matplotlib
data, labels, used      the options that read a table; notes on what its labels show; what an answer used of it
tabulation, domains     a formula applied to each row of a table; the values that its arguments allow
margins, saving         the options of a margin; a report's table, written to a file
arrangements            the names of the designs of t tests
unsupported             what people ask for that does not rest on these distributions
"""
