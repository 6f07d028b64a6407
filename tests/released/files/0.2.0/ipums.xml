<?xml version="1.0" encoding="UTF-8"?>
<codeBook version="2.5" xmlns="ddi:codebook:2_5">
  <stdyDscr><citation><serStmt><serName abbr="usa">IPUMS USA</serName></serStmt></citation></stdyDscr>
  <dataDscr>
    <var ID="YEAR" dcml="0" name="YEAR">
      <location EndPos="4" StartPos="1" width="4"/>
      <varFormat schema="other" type="numeric"/>
    </var>
    <var ID="SAMPLE" dcml="0" name="SAMPLE">
      <location EndPos="10" StartPos="5" width="6"/>
      <varFormat schema="other" type="numeric"/>
    </var>
    <var ID="SERIAL" dcml="0" name="SERIAL">
      <location EndPos="18" StartPos="11" width="8"/>
      <varFormat schema="other" type="numeric"/>
    </var>
    <var ID="PERNUM" dcml="0" name="PERNUM">
      <location EndPos="22" StartPos="19" width="4"/>
      <varFormat schema="other" type="numeric"/>
    </var>
    <var ID="PERWT" dcml="2" name="PERWT">
      <location EndPos="32" StartPos="23" width="10"/>
      <varFormat schema="other" type="numeric"/>
    </var>
    <var ID="RELATE" dcml="0" name="RELATE">
      <location EndPos="33" StartPos="33" width="1"/>
      <catgry><catValu>1</catValu><labl>Head/Householder</labl></catgry>
      <catgry><catValu>2</catValu><labl>Spouse</labl></catgry>
      <catgry><catValu>3</catValu><labl>Child</labl></catgry>
      <varFormat schema="other" type="numeric"/>
    </var>
    <var ID="SEX" dcml="0" name="SEX">
      <location EndPos="34" StartPos="34" width="1"/>
      <catgry><catValu>1</catValu><labl>Male</labl></catgry>
      <catgry><catValu>2</catValu><labl>Female</labl></catgry>
      <varFormat schema="other" type="numeric"/>
    </var>
    <var ID="AGE" dcml="0" name="AGE">
      <location EndPos="37" StartPos="35" width="3"/>
      <catgry><catValu>000</catValu><labl>Less than 1 year old</labl></catgry>
      <catgry><catValu>090</catValu><labl>90 (90+ in 1980 and 1990)</labl></catgry>
      <catgry><catValu>999</catValu><labl>Missing</labl></catgry>
      <varFormat schema="other" type="numeric"/>
    </var>
  </dataDscr>
</codeBook>
