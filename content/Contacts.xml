<?xml version="1.0" encoding="utf-8"?>
<!-- A Contact may have any of HumanName, AddlInfo, Entity, Email, Phone and Hours. Edits show at once. -->
<Contacts>
  <Contact>
    <Entity>Applications and fees</Entity>
    <AddlInfo>Write to the registry with your application's GUID or your project's reference, which begins GCR.</AddlInfo>
  </Contact>
  <Contact>
    <Entity>Locked accounts</Entity>
    <AddlInfo>Four wrong passwords lock an account. Write to the registry from the account's email address, and staff will unlock it.</AddlInfo>
  </Contact>
</Contacts>
