"""The page of `nctdist serve`. It has no statistics, and learns its forms from the options' declarations.

server        HTTP on 127.0.0.1, its guards and its limits; nothing else here knows of HTTP
api           the one function that the page calls
catalogue     the questions, as the first screen lists them
form          what is filled in, and which fields that leaves
editing       what a change to a form does; `unknowns` has the choice of what to solve for
addresses     a form from an address or an example, and back
fields        a form as the page shows it, and messages in its words
answers       a report as the page shows it; `takeaway` has it as a command, a call, a paragraph or a file
files         the page's own files in static/, and the samples

The server keeps nothing between requests. The page sends back the state of its form, and the file with it.
"""
