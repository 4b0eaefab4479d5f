# Model-labelled, after the last tuning, and never tuned on: the benchmark prints none of its misses.
github.com/api.github.com:
  reopen the issue I closed by accident: PATCH /repos/{owner}/{repo}/issues/{issue_number}
  who contributes most to this repo: GET /repos/{owner}/{repo}/contributors, GET /repos/{owner}/{repo}/stats/contributors
  set a milestone for the spring launch: POST /repos/{owner}/{repo}/milestones
  abort the workflow that is running: POST /repos/{owner}/{repo}/actions/runs/{run_id}/cancel
  show me the readme: GET /repos/{owner}/{repo}/readme
  where in our code is this function used: GET /search/code
  what teams does the org have: GET /orgs/{org}/teams
  hand the repository over to another owner: POST /repos/{owner}/{repo}/transfer
  did the checks pass on this commit: GET /repos/{owner}/{repo}/commits/{ref}/check-runs, GET /repos/{owner}/{repo}/commits/{ref}/status, GET /repos/{owner}/{repo}/commits/{ref}/check-suites
  lock this heated issue: PUT /repos/{owner}/{repo}/issues/{issue_number}/lock
stripe.com:
  which subscriptions are past due: GET /v1/subscriptions, GET /v1/subscriptions/search
  write this invoice off as uncollectible: POST /v1/invoices/{invoice}/mark_uncollectible
  send money to a connected account: POST /v1/transfers
  take the discount off this customer: DELETE /v1/customers/{customer}/discount
  what are the line items on that invoice: GET /v1/invoices/{invoice}/lines
  rename one of our products: POST /v1/products/{id}
  issue a credit note: POST /v1/credit_notes
  any early warnings about fraud: GET /v1/radar/early_fraud_warnings
  the client said yes to the quote: POST /v1/quotes/{quote}/accept
  start a checkout for this basket: POST /v1/checkout/sessions
googleapis.com/gmail:
  email Pat about the delay: POST /gmail/v1/users/{userId}/messages/send
  what is in my inbox: GET /gmail/v1/users/{userId}/messages, GET /gmail/v1/users/{userId}/threads
  save this as a draft: POST /gmail/v1/users/{userId}/drafts
  bin that email: POST /gmail/v1/users/{userId}/messages/{id}/trash, DELETE /gmail/v1/users/{userId}/messages/{id}
  turn on my out of office reply: PUT /gmail/v1/users/{userId}/settings/vacation
  download the attachment: GET /gmail/v1/users/{userId}/messages/{messageId}/attachments/{id}
  mark this message as read: POST /gmail/v1/users/{userId}/messages/{id}/modify
  what labels have I got: GET /gmail/v1/users/{userId}/labels
  filter newsletters automatically: POST /gmail/v1/users/{userId}/settings/filters
  read the whole thread: GET /gmail/v1/users/{userId}/threads/{id}
bitbucket.org:
  turn down this pull request: POST /repositories/{workspace}/{repo_slug}/pullrequests/{pull_request_id}/decline
  which repos are in our workspace: GET /repositories/{workspace}
  branch off from main: POST /repositories/{workspace}/{repo_slug}/refs/branches
  start the pipeline: POST /repositories/{workspace}/{repo_slug}/pipelines
  show the diff of the PR: GET /repositories/{workspace}/{repo_slug}/pullrequests/{pull_request_id}/diff
  upvote this issue: PUT /repositories/{workspace}/{repo_slug}/issues/{issue_id}/vote
  who is watching the repo: GET /repositories/{workspace}/{repo_slug}/watchers
  remove an old tag: DELETE /repositories/{workspace}/{repo_slug}/refs/tags/{name}
  what email addresses are on my account: GET /user/emails
  how has this file changed over time: GET /repositories/{workspace}/{repo_slug}/filehistory/{commit}/{path}
sendgrid.com:
  send a welcome email: POST /mail/send
  which addresses bounced: GET /suppression/bounces
  make a new API key: POST /api_keys
  what templates do we have: GET /templates
  add these people to our contacts: PUT /marketing/contacts, POST /contactdb/recipients
  who reported us as spam: GET /suppression/spam_reports
  invite a teammate: POST /teammates
  how many emails were opened last week: GET /stats
  begin warming up an IP: POST /ips/warmup
  schedule the campaign for Monday: POST /campaigns/{campaign_id}/schedules
