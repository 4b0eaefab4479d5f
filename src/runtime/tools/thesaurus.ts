// Everyday words, and the words that APIs use for the same things.

/** The words between two bars, or on a line of their own, may stand for each other. */
export const SYNONYMS = `
  repo repository codebase | org organization organisation company business | workspace tenant
  config configuration setting preference option | db database | info information detail
  doc document file | folder directory | app application | env environment | dep dependency
  auth authentication authorization | admin administrator | stat statistic metric analytics
  user person people member someone colleague employee | staff employee worker | team group
  customer client buyer shopper | contact person people lead | vendor supplier seller merchant
  issue bug ticket problem incident | error failure crash exception | task todo job
  comment note remark | reply response answer | review feedback rating | survey poll form
  message msg text post sms dm | channel conversation room chat | email mail inbox | call ring dial
  notification alert alarm warning | image photo picture | avatar icon logo photo | video movie clip
  song track | tag label | link url permalink | category type kind | field property attribute column
  row record entry | sheet spreadsheet | page article post | attachment file | transcript transcription
  invoice bill | payment charge transaction | price cost pricing rate fee | tax vat | refund reimburse
  balance money funds owe credit | order purchase sale | product item article goods | cart basket
  stock inventory | coupon discount voucher promotion | subscription subscribe plan | quote estimate
  dispute chargeback | payout withdraw withdrawal | shipment shipping delivery fulfillment parcel
  store shop location site branch | region location zone datacenter | address location | country nation
  meeting appointment event booking reservation | participant attendee attend guest | deal opportunity
  server instance machine vm host node | disk storage volume space | backup snapshot | dns domain zone
  certificate cert ssl tls | key token credential | password secret | hook webhook callback
  pipeline workflow build ci | deploy deployment release rollout | vulnerability vulnerable security advisory
  permission access role privilege | history log activity past audit | log output | version revision
  status state health | limit quota | usage consumption used using | traffic views visitors
  latest newest recent last | next upcoming future | old previous earlier past | top popular best
  content item inside | presence online availability | favorite favourite star like bookmark save
  compare diff difference | signature sign | trash bin deleted | count total number
  search find lookup query | copy duplicate clone | send share tell notify | restore recover undelete
  undo revert rollback reverse | cancel stop abort terminate end kill | pause suspend hold
  start begin launch run trigger dispatch execute | resume continue unpause | restart reboot
  retry rerun redo | shutdown halt | enable activate | disable deactivate | finish complete finalize close
  purge flush clear prune clean empty wipe | resize scale bigger smaller grow shrink | move transfer
  invite invitation bring | request ask | approve accept | reject decline deny refuse
  verify validate confirm check | assign allocate assignee owner | upload import attach | download export
  attach link connect associate | detach unlink disconnect | subscribe follow watch | publish push
  unsubscribe unfollow unwatch | register signup enroll onboard | login signin | logout signout
  merge combine | block ban | mute silence | lock freeze | buy purchase | sort reorder`;

/** Short forms and idioms in a request, each with what to search for. */
export const PHRASES: [RegExp, string][] = [
  [/\b(can|could|would) you\b|\bhow (do|can) (i|we)\b|\bhow to\b|\b(i d|would) like\b/g, ''],
  [/\bprs?\b/g, 'pull request'],
  [/\bmrs?\b/g, 'merge request'],
  [
    /\b(who am i|(logged|signed) in( as| with)?|my (own )?profile)\b/g,
    'show current authenticated user',
  ],
  [/^who\b/g, 'who member'],
  [/\b(start|open|make|cut) an? (brand )?new\b/g, 'create'],
  [/\b(get rid of|throw (away|out)|(take|tear) down)\b/g, 'delete'],
  [/\b(?:take|kick) (.+) (?:off|out of)\b/g, 'remove $1'],
  [/\b(set|spin|sign|draw) up\b/g, 'create'],
  [/\b(kick|set|fire) off\b/g, 'trigger'],
  [/\bcall off\b/g, 'cancel'],
  [/\bmoney back\b/g, 'refund'],
  [/\b(bring|get|put) back\b/g, 'restore'],
  [/\broll back\b/g, 'rollback'],
  [/\blook (up|for)\b/g, 'find'],
  [/\b(turn|switch) on\b/g, 'enable'],
  [/\b(turn|switch) off\b/g, 'disable'],
  [/\b(shut down|power off)\b/g, 'shutdown'],
  [/\b(tell|give|get|catch) (me|us)\b|\b(pull|bring) up\b|\bfind out\b/g, 'show'],
];
