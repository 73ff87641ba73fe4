"""The changes that a user makes to a release. Each gives a new value, and saves nothing.

typed_data, typed_backlog   Counts, and open or closed bugs, typed by hand.
retyping                    Keep what was typed when the file is read in another way.
updating, overlap           Take a newer file, or new test results.
waiving, titles             Waive bugs; keep or drop their titles and owners.
succession                  Take over from the product's last release.
merging, restoring          Join the changes of two tabs; go back to earlier data.
"""
