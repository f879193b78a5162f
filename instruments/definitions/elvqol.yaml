id: elvqol
title: Elderly Low Vision Quality of Life Questionnaire
short_title: ELVQoL
modes: [interview, self]
source: >-
  Table 7 of Li, Chen, Xu and others, "Development of an Elderly Low Vision Quality of Life Questionnaire for
  less-developed areas of China" (2015). It was tested by interview with Chinese-speaking patients aged 60 or
  more. The paper prints it in English and reports no test of that wording.
rights: >-
  The paper is © Springer International Publishing Switzerland 2015 and states no terms for using the
  questionnaire. Ask its authors what permission your study needs.
credit: Elderly Low Vision Quality of Life Questionnaire (ELVQoL), Li and others 2015, Wenzhou Medical University.

decisions:
  - >-
    The codes are those of Table 7, where 4 is best. The paper's Methods describe a draft that ran the other way.
  - >-
    The paper prints no key, but says that scores were multiplied by 25 to reach 100. Points here are the code
    times 25, so questions 1 to 4, which have no code 0, run from 25 to 100.
  - >-
    "Don't do because of other reasons" (N) has no score, as the paper treats it as missing. Each scale is the
    mean of the questions that scored, and the total is the mean of all 19 questions, not of the scales.
  - >-
    The paper gives the number of questions in mobility, entertainment and social activities, and near tasks.
    Which they are was worked out from its Table 4 and Discussion. Questions 15 to 17 belong to none of the
    three, and count only in visual function and the total.
  - >-
    There are no comparison values, because the paper shows group means only in a chart and prints no SDs for them.
  - >-
    "How often to you feel" in question 3 was corrected to "do you feel", and a missing space was added to
    question 9. Other unusual English, such as the option "Rare", is as printed. The heading "Psychology" is the
    table's; the other two are the paper's names for its domains.
  - >-
    The table's first instruction sets the last 3 months for all questions, so it stays in sight throughout. Its
    second sentence, on how to give the form, is shown as a note for the interviewer.

options:
  how_often: {4: Never, 3: Rare, 2: Sometimes, 1: Often}
  difficulty:
    4: Not difficult at all
    3: A little difficult
    2: Somewhat difficult
    1: Very difficult
    0: Can't do because of vision
    N: Don't do because of other reasons

templates:
  four_steps:
    points: {4: 100, 3: 75, 2: 50, 1: 25}
  feeling: {like: four_steps, options: how_often}
  activity:
    stem: Do you have any difficulties in doing the following activities because of impaired vision?
    options: difficulty
    points: {4: 100, 3: 75, 2: 50, 1: 25, 0: 0, N: none}

sections:
  - title: Overall vision
    instruction: &last_3_months Please answer the questions based on your feelings of the last 3 months.
    note: It can be self-administered or through individual interviews.
    items:
      - id: q1
        like: four_steps
        text: How do you think about your vision?
        options: {4: Good, 3: Fair, 2: Poor, 1: Very poor}

  - title: Psychology
    instruction: *last_3_months
    items:
      - id: q2
        like: feeling
        text: How often do you worry about decreasing vision?
      - id: q3
        like: feeling
        text: How often do you feel some negative effects on emotional wellbeing?
      - id: q4
        like: feeling
        text: How often do you feel irritable, anxious, and fragile?

  - title: Visual function
    instruction: *last_3_months
    items:
      - {id: q5, like: activity, text: Walking in day time}
      - {id: q6, like: activity, text: Going out at night}
      - {id: q7, like: activity, text: Walking in unfamiliar places}
      - {id: q8, like: activity, text: "Looking at road signs, traffic lights, license plates"}
      - {id: q9, like: activity, text: "Walking on irregular surfaces (stairs, steps, curbs)"}
      - {id: q10, like: activity, text: Taking a bus}
      - {id: q11, like: activity, text: Watching TV}
      - {id: q12, like: activity, text: Recognizing faces}
      - {id: q13, like: activity, text: Shopping}
      - {id: q14, like: activity, text: Joining parties or visiting friends}
      - {id: q15, like: activity, text: Seeking articles in familiar places}
      - {id: q16, like: activity, text: Doing housework}
      - {id: q17, like: activity, text: Using household appliances}
      - {id: q18, like: activity, text: Making a phone call}
      - {id: q19, like: activity, text: Reading regular text}

scales:
  - id: overall_vision
    title: Overall vision
    basis: inferred
    note: &floor The lowest possible score is 25.
    items: [q1]
  - id: psychology
    title: Psychology
    basis: inferred
    note: *floor
    items: [q2, q3, q4]
  - id: visual_function
    title: Visual function
    basis: inferred
    items: [q5, q6, q7, q8, q9, q10, q11, q12, q13, q14, q15, q16, q17, q18, q19]
  - id: total
    title: Total
    basis: inferred
    items: [q1, q2, q3, q4, q5, q6, q7, q8, q9, q10, q11, q12, q13, q14, q15, q16, q17, q18, q19]
  - id: mobility
    title: Mobility
    basis: inferred
    note: &part A part of visual function.
    items: [q5, q6, q7, q8, q9, q10]
  - id: entertainment_social
    title: Entertainment and social activities
    basis: inferred
    note: *part
    items: [q11, q12, q13, q14]
  - id: near_tasks
    title: Near-vision tasks
    basis: inferred
    note: *part
    items: [q18, q19]
