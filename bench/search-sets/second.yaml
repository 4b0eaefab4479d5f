# Model-labelled. Written after the first tuning, to find what the main set did not show.
github.com/api.github.com:
  start a brand new repo under my account: POST /user/repos
  what branches are there: GET /repos/{owner}/{repo}/branches
  stop people pushing straight to main by protecting the branch: PUT /repos/{owner}/{repo}/branches/{branch}/protection
  what changed between v1 and v2: GET /repos/{owner}/{repo}/compare/{basehead}
  cut a release for version 2.0: POST /repos/{owner}/{repo}/releases
  approve this pull request: POST /repos/{owner}/{repo}/pulls/{pull_number}/reviews, POST /repos/{owner}/{repo}/pulls/{pull_number}/reviews/{review_id}/events
  save this snippet as a gist: POST /gists
  which languages is the codebase written in: GET /repos/{owner}/{repo}/languages
  am I close to the rate limit: GET /rate_limit
  store a secret for the repo's actions: PUT /repos/{owner}/{repo}/actions/secrets/{secret_name}
  put Lee on this issue as the assignee: POST /repos/{owner}/{repo}/issues/{issue_number}/assignees
  any vulnerable dependencies flagged in this repo: GET /repos/{owner}/{repo}/dependabot/alerts
  pull requests waiting in our repository: GET /repos/{owner}/{repo}/pulls
  I'd like to see who follows me: GET /user/followers, GET /users/{username}/followers
  kick a member out of the org: DELETE /orgs/{org}/members/{username}, DELETE /orgs/{org}/memberships/{username}
stripe.com:
  charge the customer fifty dollars: POST /v1/charges, POST /v1/payment_intents
  subscribe a customer to the monthly plan: POST /v1/subscriptions, POST /v1/customers/{customer}/subscriptions
  wipe this customer from our records: DELETE /v1/customers/{customer}
  submit evidence against a chargeback: POST /v1/disputes/{dispute}
  finalise the draft invoice: POST /v1/invoices/{invoice}/finalize
  refunds issued last week: GET /v1/refunds
  withdraw our balance to the bank as a payout: POST /v1/payouts
  we need a VAT rate of 20 percent: POST /v1/tax_rates
  onboard a new connected account: POST /v1/accounts, POST /v1/account_links
  unlink a payment method from its customer: POST /v1/payment_methods/{payment_method}/detach
  report usage for metered billing: POST /v1/subscription_items/{subscription_item}/usage_records
  let a customer manage their billing in the portal: POST /v1/billing_portal/sessions
  bump the quantity on this subscription: POST /v1/subscriptions/{subscription_exposed_id}, POST /v1/subscription_items/{item}
  pull up the events from today: GET /v1/events
  did this payment go through: GET /v1/payment_intents/{intent}, GET /v1/charges/{charge}
twilio.com/api:
  text a customer that their order shipped: POST /2010-04-01/Accounts/{AccountSid}/Messages.json
  ring this phone number: POST /2010-04-01/Accounts/{AccountSid}/Calls.json
  which calls came in yesterday: GET /2010-04-01/Accounts/{AccountSid}/Calls.json
  buy a phone number: POST /2010-04-01/Accounts/{AccountSid}/IncomingPhoneNumbers.json, POST /2010-04-01/Accounts/{AccountSid}/IncomingPhoneNumbers/Local.json
  how much credit is left: GET /2010-04-01/Accounts/{AccountSid}/Balance.json
  erase that recording: DELETE /2010-04-01/Accounts/{AccountSid}/Recordings/{Sid}.json, DELETE /2010-04-01/Accounts/{AccountSid}/Calls/{CallSid}/Recordings/{Sid}.json
  mute someone in the conference: POST /2010-04-01/Accounts/{AccountSid}/Conferences/{ConferenceSid}/Participants/{CallSid}.json
  are any toll free numbers available: GET /2010-04-01/Accounts/{AccountSid}/AvailablePhoneNumbers/{CountryCode}/TollFree.json
  was my SMS delivered: GET /2010-04-01/Accounts/{AccountSid}/Messages/{Sid}.json, GET /2010-04-01/Accounts/{AccountSid}/Messages.json
  what did we use last month: GET /2010-04-01/Accounts/{AccountSid}/Usage/Records/LastMonth.json
docker.com/engine:
  what containers are running: GET /containers/json
  tail the output of a container: GET /containers/{id}/logs
  pull the nginx image: POST /images/create
  clean up unused volumes: POST /volumes/prune
  run a command inside the container: POST /containers/{id}/exec, POST /exec/{id}/start
  how much memory is the container using: GET /containers/{id}/stats
  hook a container up to a network: POST /networks/{id}/connect
  what is eating my disk space: GET /system/df
  scale the service to five replicas: POST /services/{id}/update
  publish my image to the registry: POST /images/{name}/push
squareup.com:
  take a card payment: POST /v2/payments
  give the buyer their money back: POST /v2/refunds
  what stores do we have: GET /v2/locations
  how many of this item are in stock: GET /v2/inventory/{catalog_object_id}, POST /v2/inventory/counts/batch-retrieve
  book an appointment for a customer: POST /v2/bookings
  place an order: POST /v2/orders
  hire a new team member: POST /v2/team-members
  award loyalty points: POST /v2/loyalty/accounts/{account_id}/accumulate, POST /v2/loyalty/accounts/{account_id}/adjust
  issue a gift card: POST /v2/gift-cards
  correct a customer's phone number: PUT /v2/customers/{customer_id}
