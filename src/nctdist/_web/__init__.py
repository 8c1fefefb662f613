"""The page, as `nctdist serve` and the static site both show it. It has no statistics.

forms/       a declared form for each job; `catalogue` lists them under their headings
fields       what those are declared with: boxes and choices; `grids` and `columns` have the larger fields
conditions   when a field shows
state        what a person has put in a form, and the address that holds it
screen       a form with a state: the fields that show, and the question that they ask
problems     why a screen has no answer
edits        what a change does to a state; `carrying` converts values, and `pasting` fills grids
commands     the addresses that spell a command, as /power?d=0.5&n=20 does; `spellings` rewrites their options,
             and `fitting` finds the form that gives them
questions    the questions that forms ask
previews     what the form knows of the person's file
api          the one function that the page calls; `server` is HTTP for it, on 127.0.0.1
shown        a screen and an answer as the page gets them; `voice` puts messages in the form's words
takeaway     the question as a command or a call, and tables as files; `protocol` has the paragraph
files        the page's own files in static/, and the samples

Python keeps nothing between requests. The page sends its address each time, and the file with it.
"""
