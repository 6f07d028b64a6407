title: Expected kin
question: How many kin does a woman have?
notes: This deck serves weeks 7 and 8, and follows Goodman, Keyfitz and Pullum (1974). Stop after the audit in the first of them.
slides:
  - title: Birth and death rates fix the size of a family
    page: goodman/method
    figure: The living female kin of a woman
    notes: The woman at the centre is called ego. Count the class's own sisters and cousins, and compare.
  - title: Three moves reach any relative
    page: goodman/method
    points:
      - "Down: add up a woman's births over her ages."
      - "Up: average over the ages that her mother may have had."
      - "Across: add up her mother's other births."
    notes: Ask for the moves that lead to a niece, an aunt and a cousin. Each relative then has to survive until now.
  - title: A cousin takes four ages
    page: goodman/method
    figure: The Lexis diagram for a cousin
    notes: Each dotted line is a birth, and each birth is one integral in the formula.
  - title: Mortality decides some kin, and fertility others
    page: goodman/method
    figure: Having a mother depends
    notes: Venezuela has the mortality of one country and the fertility of the other, which separates the two causes.
  - title: The printed counts are too low
    page: goodman/reproduction
    figure: at the rates of 1967
    notes: We get the printed tables only with survival from the next age group. The authors seem to have published a follow-up in 1975, which we have not seen and which may say so.
  - title: How the article's numbers came out
    page: index
    table: Only by repeating
    row: Goodman
    points:
      - To get a printed number by repeating its error explains the number. It does not make it right.
    notes: Ask how one could recover the authors' life tables from their results alone.
  - title: Would average ages do?
    page: goodman/open-questions
    points:
      - Coale and Burch let all women marry, and put every wedding and birth at its mean age.
      - The article's formulas for family size use all the ages.
      - The shortcut matters most for extended families in a population that grows fast.
    notes: We know Coale's and Burch's work from the article, which gives no numbers. The comparison is ours, with an assumed schedule of marriage.
  - title: Each kind of kin is a small population
    page: goodman/matrices
    points:
      - Ego's sisters age, die and are born, like any population.
      - next year's kin = survivors + births to the kin who are their mothers
      - The projection gives their ages and their deaths, as well as their number.
    notes: This is Caswell's matrix model. Recall the Leslie matrix from the toolkit.
  - title: Bereavement comes in waves
    page: goodman/matrices
    figure: Bereavement comes in waves
    notes: Ask what sets the distance between the waves.
  - title: The rates did not stay fixed
    page: goodman/beyond
    figure: in 2005, of a Venezuelan
    notes: Compare with the first tree, which froze the rates of her year of birth. Which boxes changed most?
  - title: Families shrink long after fertility falls
    page: goodman/beyond
    figure: Living kin in the female line at age
    notes: The shaded years are a projection. The same page has an explorer for any country, year and age.
  - title: In Venezuela, fewer births outweigh longer lives
    page: goodman/beyond
    figure: if only mortality or only fertility
    notes: The shaded years are a projection. Survival has a ceiling. A fall in fertility is multiplied again in each generation.
  - title: Counting mothers measures mortality
    page: goodman/orphanhood
    figure: adult mortality in Iraq
    notes: The formula can be run backwards. Where deaths are not registered, a census asks whether each person's mother is alive.
