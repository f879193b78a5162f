id: clinical
title: Clinical measures taken at a visit
short_title: Clinical measures
modes: [interview]
covariates: true
source: >-
  Written for qolsite. Apart from the MMSE total, the measures are those reported in the ELVQoL paper (Li and
  others 2015, Table 3) and the Neuro-Ophthalmic Supplement paper (Am J Ophthalmol 142(6), Table 1 and Results).
rights: >-
  The form is part of qolsite. It records only the total of the MMSE and holds none of
  that test's questions.
credit: Written for qolsite. It is a record of measures, not a validated questionnaire.
notice: Staff fill this in from the examination or the resident's records. Leave blank whatever is not known.

decisions:
  - Nothing is scored and every measure is optional. The measures serve as covariates in analyses.
  - >-
    Acuity is stored as logMAR, where lower is better. A Snellen fraction is converted and rounded to two
    decimals. Values from -0.5 to 3 are accepted. Counting fingers, hand movements and light perception have no
    conversion here: enter the value that your protocol gives them, or leave the measure blank.
  - >-
    Diagnoses 1 to 4 and "Other" are the ELVQoL paper's groups, and 5 to 12 are the Supplement paper's. "No eye
    disease" was added. Macular degeneration and diabetic retinopathy go under "Retinal disease".
  - The walking aids and their codes are those of the Supplement paper.
  - >-
    Education has the ELVQoL paper's four levels, with the highest split in two because the Supplement paper
    counts college graduates. Codes 4 and 5 together are the ELVQoL paper's highest level.
  - >-
    The ELVQoL paper counts patients with hearing loss but does not define it. Follow your study's protocol.

templates:
  measure: {optional: true}
  acuity:
    like: measure
    type: decimal
    min: -0.5
    max: 3
    unit: logMAR
    snellen: true

sections:
  - title: Visual acuity
    note: Record distance acuity with the resident's usual glasses or contact lenses.
    items:
      - {id: acuity_better, number: "1", like: acuity, text: Acuity in the better eye}
      - {id: acuity_worse, number: "2", like: acuity, text: Acuity in the worse eye}
      - {id: acuity_both, number: "3", like: acuity, text: Acuity with both eyes open}

  - title: Health and background
    items:
      - id: mmse
        number: "4"
        like: measure
        type: integer
        text: Mini-Mental State Examination (MMSE) total
        min: 0
        max: 30
      - id: diagnosis
        number: "5"
        like: measure
        text: Main eye diagnosis
        note: If there are several, choose the one that affects vision most.
        options:
          0: No eye disease
          1: Cataract
          2: Pathological myopia
          3: Glaucoma
          4: Retinal disease
          5: Optic neuritis
          6: Multiple sclerosis
          7: Idiopathic intracranial hypertension
          8: Ischemic optic neuropathy
          9: Stroke
          10: Ocular myasthenia gravis
          11: Ocular motor palsy
          12: Thyroid eye disease
          13: Other
      - id: years_vision_loss
        number: "6"
        like: measure
        type: decimal
        text: Years since vision loss began
        min: 0
        max: 120
        unit: years
      - id: walking_aid
        number: "7"
        like: measure
        text: Walking aid
        options: {0: None, 1: Cane (one side), 2: Walker (both sides), 3: Wheelchair}
      - id: hearing_loss
        number: "8"
        like: measure
        text: Hearing loss
        options: {0: No, 1: Yes}
      - id: education
        number: "9"
        like: measure
        text: Highest level of education
        options:
          1: Illiterate
          2: Primary school
          3: Middle school
          4: High school, or college without graduating
          5: College or university graduate
