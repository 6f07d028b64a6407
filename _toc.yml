format: jb-book
root: chapters/index
parts:
  - caption: Toolkit
    chapters:
      - file: chapters/toolkit/rates
      - file: chapters/toolkit/life-tables
      - file: chapters/toolkit/schedules
      - file: chapters/toolkit/mathematics
      - file: chapters/toolkit/stable-populations
      - file: chapters/toolkit/projection
  - caption: 1. Graduating fertility
    chapters:
      - file: chapters/brass/method
      - file: chapters/brass/reproduction
      - file: chapters/brass/beyond
      - file: chapters/brass/pf-ratio
  - caption: 2. Own children
    chapters:
      - file: chapters/breschi/method
      - file: chapters/breschi/reproduction
      - file: chapters/breschi/cautions
      - file: chapters/breschi/jutland
      - file: chapters/breschi/beyond
  - caption: 3. Expected kin
    chapters:
      - file: chapters/goodman/method
      - file: chapters/goodman/reproduction
      - file: chapters/goodman/open-questions
      - file: chapters/goodman/orphanhood
      - file: chapters/goodman/matrices
      - file: chapters/goodman/beyond
      - file: chapters/goodman/stages
  - caption: 4. Simulated kin and cycles
    chapters:
      - file: chapters/devolder/method
      - file: chapters/devolder/marriage
      - file: chapters/devolder/reproduction
      - file: chapters/devolder/beyond
      - file: chapters/devolder/cycles
  - caption: 5. Parish registers
    chapters:
      - file: chapters/livi-bacci/method
      - file: chapters/livi-bacci/reproduction
      - file: chapters/livi-bacci/norway
      - file: chapters/livi-bacci/accuracy
      - file: chapters/livi-bacci/beyond
  - caption: Together
    chapters:
      - file: chapters/closing/one-population
      - file: chapters/audit
  - caption: The course
    chapters:
      - file: chapters/course/start
      - file: chapters/course/syllabus
      - file: chapters/course/marking
      - file: chapters/course/projects
  - caption: Reference
    chapters:
      - file: chapters/reference/files
      - file: chapters/reference/glossary
      - file: chapters/reference/notation
      - file: chapters/reference/data
      - file: chapters/reference/api
      - file: chapters/reference/source
      - file: chapters/reference/bibliography
