id: nhvqol
title: Nursing Home Vision-Targeted Health-Related Quality of Life Questionnaire
short_title: NHVQoL
modes: [interview]
source: >-
  A scanned copy of the interviewer-administered form and its scoring instructions. The questionnaire was
  validated in nursing home residents with an MMSE of 13 or more (Dreer 2007).
rights: >-
  The scanned form names no copyright holder and states no terms of use. Ask the questionnaire's authors
  what permission your study needs.
credit: Nursing Home Vision-Targeted Health-Related Quality of Life Questionnaire (NHVQoL); see Dreer 2007.
highlight_title: What bothers the resident a lot

decisions:
  - >-
    The scoring instructions give no total and no points for part b of questions 3 to 50, so neither is
    scored here. The dashboard lists what bothers the resident "a lot" instead.
  - The scoring instructions leave out the answer 0 to question 1. It scores 0.
  - >-
    Questions 22 to 26 are answered true or false, yet the form asks their follow-up "if at least a little of
    the time". For 45 to 50 it gives no condition. In both groups the follow-up is asked unless the answer is
    "Definitely false", because a spare answer can be set aside and a lost one cannot be recovered.
  - >-
    Where the form gives a follow-up no letter, it is called part b here, and the question itself part a.
  - >-
    The scan lost words from questions 2, 3a, 3b, 8a, 30a, 30b, 36b, 38b and 39b. They were rebuilt and are
    marked as reconstructed. Compare them with a clean copy of the form if you can get one.
  - >-
    Smaller gaps were filled from the same phrase elsewhere on the form, and the words "if you" were restored
    to the instruction before question 5. Plain misprints, such as "dinging room", "definite true" and a stray
    "you" at the end of 6b, were corrected. The option printed as "Severe, or" in question 4 is shown as "Severe".
  - >-
    Words are stressed where the scan shows underlining. Where it shows only part of an underlined phrase, the
    phrase was completed. The paper form may underline more.

options:
  bother: {0: Not at all, 1: A little, 2: A lot}
  difficulty:
    1: No difficulty at all
    2: A little difficulty
    3: Moderate difficulty
    4: Extreme difficulty
    5: Stopped doing this because of your eyesight
    6: Stopped doing this for other reasons or not interested in doing this
    7: Could do this activity but not given the opportunity
  how_often:
    1: All of the time
    2: Most of the time
    3: Some of the time
    4: A little of the time
    5: None of the time
  how_true: {1: Definitely true, 2: Mostly true, 3: Not sure, 4: Mostly false, 5: Definitely false}
  yes_no: {1: Yes, 2: No}
  symptom_bother: {1: None, 2: A little, 3: A lot}

templates:
  trouble:
    points: {1: 100, 2: 75, 3: 50, 4: 25, 5: 0}
    follow_up: {if: [2, 3, 4, 5], options: bother, highlight: [2]}
  difficulty:
    like: trouble
    lead: "Would you say you have:"
    options: difficulty
    points: {1: 100, 2: 75, 3: 50, 4: 25, 5: 0, 6: none, 7: none}
  how_often:
    options: how_often
    points: {1: 0, 2: 25, 3: 50, 4: 75, 5: 100}
    follow_up:
      if: [1, 2, 3, 4]
      text: Does this bother you?
      options: bother
      highlight: [2]
  how_true:
    like: how_often
    options: how_true
    points: {1: 0, 2: 33, 3: none, 4: 67, 5: 100}
  symptom:
    options: yes_no
    points: {1: none, 2: 100}
    follow_up:
      if: [1]
      text: How much does it bother you?
      options: symptom_bother
      points: {1: 100, 2: 50, 3: 0}
      counts_as: parent
      highlight: [3]

sections:
  - title: Eyesight
    items:
      - id: q1
        text: >-
          How would you rate your eyesight now using your glasses if you wear them, on a scale from 0 to 10,
          where zero means the worst possible eyesight, as bad or worse than being blind, and 10 means the
          best possible eyesight?
        options: {0: Worst, 1: "", 2: "", 3: "", 4: "", 5: "", 6: "", 7: "", 8: "", 9: "", 10: Best}
        points: {0: 0, 1: 10, 2: 20, 3: 30, 4: 40, 5: 50, 6: 60, 7: 70, 8: 80, 9: 90, 10: 100}
      - id: q2
        text: >-
          At the present time, would you say your eyesight using both eyes, with glasses if you wear them, is:
        options: {1: Excellent, 2: Very good, 3: Good, 4: Fair, 5: Poor, 6: Completely blind}
        points: {1: 100, 2: 80, 3: 60, 4: 40, 5: 20, 6: 0}
        reconstructed: The words "time, would you say your" and parts of the options.
      - id: q3a
        like: trouble
        text: How much of the time do you worry about your eyesight?
        lead: "Would you say:"
        options:
          1: None of the time
          2: A little of the time
          3: Some of the time
          4: Most of the time
          5: All of the time
        reconstructed: The question, and parts of the options.
        follow_up:
          id: q3b
          text: How much does it bother you that you worry about your eyesight?
          reconstructed: All but the last few words.
      - id: q4a
        like: trouble
        text: >-
          How much **pain or discomfort** have you had **in and around your eyes** (for example, burning,
          itching, or aching)?
        lead: "Would you say it is:"
        options: {1: None, 2: Mild, 3: Moderate, 4: Severe, 5: Very severe}
        follow_up:
          id: q4b
          text: How much does it bother you that you have pain or discomfort in or around your eyes?

  - title: Activities
    instruction: >-
      The next questions are about how much difficulty, if any, you have doing certain activities wearing your
      glasses if you use them for that activity.
    items:
      - id: q5a
        like: difficulty
        text: >-
          Do you have difficulty **reading ordinary print in newspapers** at least partly because of your
          vision?
        follow_up:
          id: q5b
          text: How much does it bother you that you have difficulty reading ordinary print in newspapers?
      - id: q6a
        like: difficulty
        text: >-
          Do you have difficulty doing activities or things that require you to see well up close, such as
          doing crafts, sewing, fixing things around your room at least partly because of your vision?
        follow_up:
          id: q6b
          text: >-
            How much does it bother you that you have difficulty doing things that require you to see well up
            close?
      - id: q7a
        like: difficulty
        text: >-
          Do you have difficulty finding something on a crowded table or in a full drawer at least partly
          because of your vision?
        follow_up:
          id: q7b
          text: >-
            How much does it bother you that you have difficulty finding something on a crowded table or in a
            full drawer?
      - id: q8a
        like: difficulty
        text: >-
          Do you have difficulty reading things across the room or down the hall, such as a bulletin board, or
          room numbers at least partly because of your vision?
        reconstructed: The words "across the room or down the hall" come from part b; "such as a" is a guess.
        follow_up:
          id: q8b
          text: >-
            How much does it bother you that you have difficulty reading things across the room or down the
            hall?
      - id: q9a
        like: difficulty
        text: >-
          Do you have difficulty going down steps, stairs, or curbs in dim light or at night at least partly
          because of your vision?
        follow_up:
          id: q9b
          text: >-
            How much does it bother you that you have difficulty going down steps, stairs, or curbs in dim
            light or at night?
      - id: q10a
        like: difficulty
        text: >-
          Do you have difficulty noticing objects off to the side while you are walking or rolling along at
          least partly because of your vision?
        follow_up:
          id: q10b
          text: >-
            How much does it bother you that you have difficulty noticing objects off to the side while you
            are walking along?
      - id: q11a
        like: difficulty
        text: >-
          Do you have difficulty seeing how people react to things you say at least partly because of your
          vision?
        follow_up:
          id: q11b
          text: How much does it bother you that you have difficulty seeing how people react to things?
      - id: q12a
        like: difficulty
        text: >-
          Do you have difficulty picking out and matching your own clothes at least partly because of your
          vision?
        follow_up:
          id: q12b
          text: >-
            How much does it bother you that you have difficulty picking out and matching your own clothes?
      - id: q13a
        like: difficulty
        text: >-
          Do you have difficulty **visiting with other residents in their rooms, hallway, dining room, or day
          room** at least partly because of your vision?
        follow_up:
          id: q13b
          text: >-
            How much does it bother you that you have difficulty visiting with other residents in their rooms,
            hallway, dining room, or day room?
      - id: q14a
        like: difficulty
        text: >-
          Do you have difficulty going to the day room or dining room for social and group events, such as
          church, or musical performances at least partly because of your vision?
        follow_up:
          id: q14b
          text: >-
            How much does it bother you that you have difficulty going to the day room or dining room for
            social and group events?
      - id: q15a
        like: difficulty
        text: Do you have difficulty writing letters or cards at least partly because of your vision?
        follow_up:
          id: q15b
          text: How much does it bother you that you have difficulty writing letters or cards?
      - id: q16a
        like: difficulty
        text: >-
          Do you have difficulty dialing phone numbers on the telephone at least partly because of your
          vision?
        follow_up:
          id: q16b
          text: >-
            How much does it bother you that you have difficulty dialing phone numbers on the telephone at
            least partly because of your vision?
      - id: q17a
        like: difficulty
        text: >-
          Do you have difficulty reading large print books or magazines at least partly because of your
          vision?
        follow_up:
          id: q17b
          text: >-
            How much does it bother you that you have difficulty reading large print books or magazines at
            least partly because of your vision?

  - title: Limitations
    intro: The next questions are about things you may do because of your vision.
    instruction: >-
      For each one, please indicate whether the statement is true for you **all**, **most**, **some**, **a
      little**, or **none** of the time.
    note: Read the categories aloud.
    items:
      - id: q18a
        like: how_often
        text: Do you do less than you would like at least partly because of your vision?
        follow_up: {id: q18b}
      - id: q19a
        like: how_often
        text: Are you limited in how long you can do activities partly because of your vision?
        follow_up: {id: q19b}
      - id: q20a
        like: how_often
        text: >-
          How much does pain or discomfort in or around your eyes, for example, burning, itching, or aching,
          keep you from doing what you'd like to be doing?
        lead: "Would you say:"
        follow_up: {id: q20b}
      - id: q21a
        like: how_often
        text: I stay in my room most of the time at least partly because of my eyes or eyesight.
        follow_up: {id: q21b}

  - title: Feelings
    instruction: >-
      For each of the following statements, please circle the number to indicate whether the statement is
      **definitely true**, **mostly true**, **mostly false**, or **definitely false** for you or you are **not
      sure**.
    items:
      - id: q22a
        like: how_true
        text: I feel **frustrated** a lot of the time because of my eyesight.
        follow_up: {id: q22b}
      - id: q23a
        like: how_true
        text: I have much less control over what I do, at least partly because of my eyesight.
        follow_up: {id: q23b}
      - id: q24a
        like: how_true
        text: Because of my eyesight, I have to rely too much on what other people tell me.
        follow_up: {id: q24b}
      - id: q25a
        like: how_true
        text: I need a lot of help from others at least partly because of my eyesight.
        follow_up: {id: q25b}
      - id: q26a
        like: how_true
        text: I worry about **doing things** that will embarrass myself **or others**, because of my eyesight.
        follow_up: {id: q26b}

  - title: Daily life
    items:
      - id: q27a
        like: difficulty
        text: >-
          Do you have difficulty moving **around your room** when it is brightly lit at least partly because
          of your vision?
        follow_up:
          id: q27b
          text: >-
            How much does it bother you that you have difficulty moving around your room when it is brightly
            lit?
      - id: q28a
        like: difficulty
        text: >-
          Do you have difficulty moving **around your room** when it is dimly lit or at night at least partly
          because of your vision?
        follow_up:
          id: q28b
          text: >-
            How much does it bother you that you have difficulty moving around your room when it is dimly lit?
      - id: q29a
        like: difficulty
        text: >-
          Do you have difficulty moving **around the facility** during the daytime at least partly because of
          your vision?
        follow_up:
          id: q29b
          text: >-
            How much does it bother you that you have difficulty moving around the facility during the
            daytime?
      - id: q30a
        like: difficulty
        text: >-
          Do you have **difficulty eating**, for example, recognizing food or utensils on your tray or table,
          at least partly because of your vision?
        reconstructed: The words "recognizing food or" are a guess from their first three letters.
        follow_up:
          id: q30b
          text: How much does it bother you that you have difficulty eating?
          reconstructed: The words "difficulty eating" come from part a.
      - id: q31a
        like: difficulty
        text: >-
          Do you have difficulty with shaving, styling your hair, or putting on makeup at least partly because
          of your vision?
        follow_up:
          id: q31b
          text: >-
            How much does it bother you that you have difficulty shaving, styling your hair, or putting on
            makeup?
      - id: q32a
        like: difficulty
        text: Do you have difficulty with bathing at least partly because of your vision?
        follow_up:
          id: q32b
          text: How much does it bother you that you have difficulty bathing?
      - id: q33a
        like: difficulty
        text: Do you have difficulty with dressing at least partly because of your vision?
        follow_up:
          id: q33b
          text: How much does it bother you that you have difficulty dressing?
      - id: q34a
        like: difficulty
        text: >-
          Do you have **difficulty using the toilet or protective undergarment products** at least partly
          because of your vision?
        follow_up:
          id: q34b
          text: >-
            How much does it bother you that you have difficulty using the toilet or protective undergarments?
      - id: q35a
        like: difficulty
        text: >-
          Do you have **difficulty transferring from sitting to standing, or standing to sitting** at least
          partly because of your vision?
        follow_up:
          id: q35b
          text: >-
            How much does it bother you that you have difficulty transferring from sitting to standing or
            standing to sitting?
      - id: q36a
        like: difficulty
        text: >-
          Do you have difficulty **recognizing people you know** from across a room at least partly because of
          your vision?
        follow_up:
          id: q36b
          text: >-
            How much does it bother you that you have difficulty recognizing people you know from across a
            room?
          reconstructed: The words that name the activity come from part a.
      - id: q37a
        like: difficulty
        text: >-
          Do you have difficulty taking part in activities offered by the activities department at least
          partly because of your vision?
        follow_up:
          id: q37b
          text: >-
            How much does it bother you that you have difficulty taking part in activities offered by the
            activities department?
      - id: q38a
        like: difficulty
        text: >-
          Do you have difficulty **seeing and enjoying programs on TV** at least partly because of your
          vision?
        follow_up:
          id: q38b
          text: How much does it bother you that you have difficulty seeing and enjoying programs on TV?
          reconstructed: The words that name the activity come from part a.
      - id: q39a
        like: difficulty
        text: >-
          Do you have difficulty **entertaining friends and family** in your room at least partly because of
          your vision?
        follow_up:
          id: q39b
          text: >-
            How much does it bother you that you have difficulty entertaining friends and family in your room?
          reconstructed: The whole question, from part a and the pattern of the other follow-ups.
      - id: q40a
        like: difficulty
        text: >-
          Do you have difficulty playing cards, games such as bingo at least partly because of your vision?
        follow_up:
          id: q40b
          text: How much does it bother you that you have difficulty playing cards, games such as bingo?

  - title: Adapting
    intro: The next questions are about things you may do because of your vision.
    instruction: >-
      For each item, please indicate whether this is true for you **all**, **most**, **some**, **a little**,
      or **none** of the time.
    note: Read the categories aloud.
    items:
      - id: q41a
        like: how_often
        text: Do you require more help from others at least partly because of your vision?
        follow_up: {id: q41b}
      - id: q42a
        like: how_often
        text: Are you limited in the kinds of things you can do at least partly because of your vision?
        follow_up: {id: q42b}
      - id: q43a
        like: how_often
        text: >-
          Do you spend time thinking about your vision or ways to adapt your environment to help you cope with
          your vision?
        follow_up: {id: q43b}
      - id: q44a
        like: how_often
        text: Do you worry about falling or injuring yourself at least partly because of your vision?
        follow_up: {id: q44b}

  - title: Dealing with vision
    intro: The next questions are about how you deal with your vision.
    instruction: >-
      For each statement, please indicate whether it is **definitely true**, **mostly true**, **mostly
      false**, or **definitely false** for you or you **don't know**.
    items:
      - id: q45a
        like: how_true
        text: Sometimes I feel irritable because of my eyes or eyesight.
        follow_up: {id: q45b}
      - id: q46a
        like: how_true
        text: I don't go out of my room alone, at least partly because of my eyes or eyesight.
        follow_up: {id: q46b}
      - id: q47a
        like: how_true
        text: Sometimes I get upset because I can't see my friends and family well enough to recognize them.
        follow_up: {id: q47b}
      - id: q48a
        like: how_true
        text: >-
          Sometimes I get upset because I have to use assistive devices to help me get around at least partly
          because of my eyesight.
        follow_up: {id: q48b}
      - id: q49a
        like: how_true
        text: >-
          Sometimes I choose not to attend activities or visit with friends because my eyesight causes me
          problems.
        follow_up: {id: q49b}
      - id: q50a
        like: how_true
        text: Sometimes I feel vulnerable or fearful because of my vision.
        follow_up: {id: q50b}

  - title: Symptoms
    intro: The next questions will ask you about visual symptoms.
    instruction: >-
      I'm going to ask you if you have experienced any of the following symptoms in the last 2 weeks. If yes,
      how bothered were you by the symptom? Please respond for problems in either or both eyes.
    items:
      - id: q51a
        like: symptom
        text: Tearing?
        follow_up: {id: q51b}
      - id: q52a
        like: symptom
        text: Dryness?
        follow_up: {id: q52b}
      - id: q53a
        like: symptom
        text: Double vision?
        follow_up: {id: q53b}
      - id: q54a
        like: symptom
        text: Blurry vision?
        follow_up: {id: q54b}
      - id: q55a
        like: symptom
        text: Tiredness?
        follow_up: {id: q55b}
      - id: q56a
        like: symptom
        text: Headaches related to vision?
        follow_up: {id: q56b}
      - id: q57a
        like: symptom
        text: Objects jump around?
        follow_up: {id: q57b}

scales:
  - id: general_vision
    title: General vision
    basis: published
    items: [q1, q2, q18a, q19a, q25a, q42a]
  - id: reading
    title: Reading
    basis: published
    items: [q5a, q8a, q17a]
  - id: ocular_symptoms
    title: Ocular symptoms
    basis: published
    items: [q4a, q20a, q51a, q52a, q53a, q54a, q55a, q56a, q57a]
  - id: adl
    title: Activities of daily living
    basis: published
    items: [q12a, q30a, q31a, q32a, q33a, q34a]
  - id: mobility
    title: Mobility
    basis: published
    items: [q9a, q10a, q27a, q28a, q29a, q35a, q46a]
  - id: activities
    title: Activities/hobbies
    basis: published
    items: [q6a, q7a, q14a, q15a, q16a, q37a, q38a, q40a]
  - id: psychological
    title: Psychological
    basis: published
    items: [q3a, q22a, q23a, q24a, q26a, q44a, q45a, q47a, q48a, q50a]
  - id: adapting
    title: Adapting/coping
    basis: published
    items: [q41a, q43a]
  - id: social
    title: Social interaction
    basis: published
    items: [q11a, q13a, q21a, q36a, q39a, q49a]

comparisons:
  - label: Residents with cataract, before surgery
    source: &owsley Owsley et al., Br J Ophthalmol 2007;91:1359
    n: 30
    note: &small_sample A small sample, not norms.
    values:
      general_vision: [57.2, 23.5]
      reading: [69.4, 27.5]
      ocular_symptoms: [70.3, 29.8]
      adl: [92.5, 15.8]
      mobility: [82.9, 18.2]
      activities: [85.2, 20.6]
      psychological: [62.0, 27.0]
      adapting: [83.8, 26.9]
      social: [86.4, 20.1]
  - label: Residents with cataract, after surgery
    source: *owsley
    n: 30
    note: *small_sample
    values:
      general_vision: [79.3, 15.8]
      reading: [93.6, 12.1]
      ocular_symptoms: [86.3, 20.3]
      adl: [97.1, 9.3]
      mobility: [93.5, 5.6]
      activities: [95.9, 11.9]
      psychological: [77.7, 15.1]
      adapting: [93.3, 14.6]
      social: [98.1, 5.8]
